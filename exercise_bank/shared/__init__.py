"""What kinds have in common: their contract, exercise codes, pieces of worked solutions."""
