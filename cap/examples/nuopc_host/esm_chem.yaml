format_version: 1
mechanism: cb05

# The host carries only the species in tracers.txt. The component keeps the rest, starting from these values.
internal_species: all
initial:
  methane: 1900 ppb
  hydrogen: 550 ppb
