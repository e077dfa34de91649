# Equations, with z - c̄x = v̄ first. Set layout to `solved` to have the basic variables on the left.
name: dictionary
layout: equations
form: equations
max_objective: z
min_objective: z
phase_one_objective: w
dual_objective: w
dual_slack: t
slack: s
artificial: a
