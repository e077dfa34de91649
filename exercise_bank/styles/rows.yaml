# max cx, Ax <= b with x free; a basis is a set of rows. Kinds that need a tableau print the usual one.
name: rows
unsigned: free
form: rows
objective_column: none
max_objective: z
min_objective: z
phase_one_objective: w
dual_objective: w
dual_slack: t
slack: s
artificial: a
