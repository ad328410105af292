"""What every layer needs: errors, constants, shipped data, and reading and writing files safely."""
