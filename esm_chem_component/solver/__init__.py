"""The vectorised Rosenbrock solver: code generation, compilation, caching and stepping."""
