format_version: 1
name: racm_mim_gk_m5b
parent: racm_mim_gk_m5a
description: Scenario M5b, which is M5a with 3 OH per HPALD
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S5 of the supplement
note: The upper end of the table's range for m.

change:
  - label: R282
    equation: HPALD1 + hv -> 0.5 GLYALD + HCHO + HO2 + 0.5 HYAC + 0.5 MGLY + 3 OH
  - label: R284
    equation: HPALD2 + hv -> 0.5 GLYALD + HCHO + HO2 + 0.5 HYAC + 0.5 GLY + 3 OH
