"""`python -m esm_chem_component` is the esm-chem command."""

from esm_chem_component.cli.main import main

if __name__ == "__main__":
    main()
