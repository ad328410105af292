format_version: 1
name: racm_mim_gk_m6a
parent: racm_mim_gk_m3
description: Scenario M6a, which adds 2 OH from ISOP and HO2 to M3
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S6 of the supplement
note: >-
  The table gives n, the yield of OH, as 2 or 4. We take M6a to be the lower, since Fig. S3 counts M6b among the
  strongest recyclers of OH.

remove: {reactions: [R122]}

reactions:
  - label: R122m
    equation: HO2 + ISOP -> ISHP + 2 OH
    rate: 2.5e-13 * exp(1360 / T)
    note: As printed. R122 has 2.05e-13, so 2.5e-13 may be a misprint. With 2.05e-13, M6b has about 5 % less OH.
