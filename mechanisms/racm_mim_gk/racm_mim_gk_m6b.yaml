format_version: 1
name: racm_mim_gk_m6b
parent: racm_mim_gk_m6a
description: Scenario M6b, which is M6a with 4 OH from ISOP and HO2
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S6 of the supplement
note: The higher of the table's two values of n.

change:
  - label: R122m
    equation: HO2 + ISOP -> ISHP + 4 OH
