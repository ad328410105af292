"""Reading the Fortran of rates and inline code as formulas. None of it is ever executed."""
