"""Chemistry as data: species, reactions, rate formulas, their files and their checks."""
