format_version: 1
name: racm_mim_gk_m3
parent: racm_mim_gk
description: Scenario M3, with OH from acyl and keto peroxy radicals and HO2
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S3 of the supplement
note: >-
  As printed, the OH comes on top of a full yield of peroxide, and R18 and R137 remain. The new reactions therefore
  balance neither radicals nor oxygen.

remove: {reactions: [R19, R123, R125, R138]}

reactions:
  - label: R19m
    equation: ACO3 + HO2 -> 0.5 OH + PAA
    rate: 1.15e-12 * exp(550 / T)
  - label: R123m
    equation: HO2 + KETP -> 0.15 OH + OP2
    rate: 1.15e-13 * exp(1300 / T)
  - label: R125m
    equation: HO2 + MACP -> MAHP + 0.5 OH
    rate: 1.82e-13 * exp(1300 / T)
  - label: R138m
    equation: HO2 + TCO3 -> 0.5 OH + OP2
    rate: 1.15e-12 * exp(550 / T)
