format_version: 1
mechanism: cb05

# These hosts carry ozone alone. The component keeps the rest, starting from these values.
internal_species: all
initial:
  nitrogen_dioxide: 2 ppb
  carbon_monoxide: 150 ppb
  methane: 1900 ppb
  isoprene: 1 ppb
