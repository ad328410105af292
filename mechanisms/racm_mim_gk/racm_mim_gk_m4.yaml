format_version: 1
name: racm_mim_gk_m4
parent: racm_mim_gk_m3
description: Scenario M4, which adds isoprene epoxides to M3
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S4 of the supplement

remove: {reactions: [R155]}

species:
  IEPOX: {compound: isoprene_epoxydiol}
  IEPOXO2:
    formula: C5H9O5
    advected: false
    ho2_sensitivity: 0.79
    description: Peroxy radical from IEPOX
    note: The formula is chosen, and so is the sensitivity, which is that of ISOP.
  IEPOXO: {formula: C5H9O4, advected: false, description: Alkoxy radical from IEPOX, note: The formula is chosen.}

sums:
  RO2: [RO2, IEPOXO2]

reactions:
  # The brackets of the exponentials are misplaced in the table. They are read as in Tables S2 and S3, as exp(-B / T).
  - label: R272
    equation: ISHP + OH -> IEPOX + OH
    rate: 1.9e-11 * exp(390 / T)
  - label: R273
    equation: ISHP + OH -> 0.3 CAR4 + 0.7 ISOP + 0.3 OH
    rate: 0.38e-11 * exp(200 / T)
  - label: R274
    equation: IEPOX + OH -> IEPOXO2
    rate: 5.78e-11 * exp(-400 / T)
  - label: R275
    equation: IEPOXO2 + NO -> IEPOXO + NO2
    rate: 2.54e-12 * exp(360 / T)
  - label: R276
    equation: HO2 + IEPOXO2 -> IEPOXO + OH + O2
    rate: 0.074e-11 * exp(700 / T)
  - label: R277
    equation: >-
      IEPOXO -> 0.275 ALD + 0.251 CO + 0.275 GLY + 0.375 HCHO + 0.725 HKET + 0.825 HO2 + 0.275 MGLY + 0.125 OH
      + 0.074 ORA1
    rate: 1e6
