format_version: 1
name: racm_mim_gk_m5a
parent: racm_mim_gk_m4
description: Scenario M5a, which adds the isomerisation of ISOP to M4 (1 OH per HPALD)
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, Table S5 of the supplement
note: >-
  The table lets m, the yield of OH in R282 and R284, range from 1 to 3. We take M5a to be the lower end, since Fig. S3
  counts M5b among the strongest recyclers of OH.

species:
  HPALD1:
    formula: C5H8O3
    description: 4-Hydroperoxy-2-methylbut-2-enal
    henry: {constant: 4.15e+4, temperature_dependence: 4600, note: Chosen. As the compound glycolaldehyde.}
    surface_uptake:
      effective_henry: 4.15e+4
      reactivity: 0.1
      note: Chosen. That constant with Wesely's reactivity of peroxides and PAN.
  HPALD2:
    formula: C5H8O3
    description: 4-Hydroperoxy-3-methylbut-2-enal
    henry: {constant: 4.15e+4, temperature_dependence: 4600, note: Chosen. As the compound glycolaldehyde.}
    surface_uptake:
      effective_henry: 4.15e+4
      reactivity: 0.1
      note: Chosen. That constant with Wesely's reactivity of peroxides and PAN.
  GLYALD:
    formula: HOCH2CHO
    description: Glycolaldehyde
    henry: {constant: 4.15e+4, temperature_dependence: 4600, note: Chosen. As the compound glycolaldehyde.}
    surface_uptake: {effective_henry: 4.15e+4, reactivity: 0, note: Chosen. That constant with no reactivity.}
  HYAC:
    formula: CH3COCH2OH
    description: Hydroxyacetone from HPALD1 and HPALD2
    henry: {constant: 7.8e+3, note: Chosen. As the compound hydroxyacetone.}
    surface_uptake: {effective_henry: 7.8e+3, reactivity: 0, note: Chosen. That constant with no reactivity.}
    note: >-
      The same compound as HACE, but the paper keeps the two apart, and both apart from HKET. A configuration that names
      hydroxyacetone means HACE.

compounds:
  glycolaldehyde: {GLYALD: 1}  # in place of ALD

reactions:
  - label: R278
    equation: ISOP -> HCHO + MACR + OH
    rate: 0.30 * 2.08e11 * exp(-8993 / T)
  - label: R279
    equation: ISOP -> HCHO + MVK + OH
    rate: 0.60 * 2.08e11 * exp(-8993 / T)
  - label: R280
    equation: ISOP -> HO2 + HPALD1
    rate: 0.60 * 4.06e9 * exp(-7302 / T)
  - label: R281
    equation: ISOP -> HO2 + HPALD2
    rate: 0.30 * 8.5e9 * exp(-7432 / T)
  - label: R282
    equation: HPALD1 + hv -> 0.5 GLYALD + HCHO + HO2 + 0.5 HYAC + 0.5 MGLY + OH
    rate: 100 * J_MACR
    note: The table's frequency is that of MACR with l = 1.14e-3.
  - label: R283
    equation: HPALD1 + OH -> OH
    rate: 4.6e-11
    note: As printed. The carbon is lost.
  - label: R284
    equation: HPALD2 + hv -> 0.5 GLYALD + HCHO + HO2 + 0.5 HYAC + 0.5 GLY + OH
    rate: 100 * J_MACR
    note: As printed, with GLY where R282 has MGLY.
  - label: R285
    equation: HPALD2 + OH -> OH
    rate: 4.6e-11
    note: As printed. The carbon is lost.
  - label: R286
    equation: GLYALD + OH -> 0.5 CO + 0.34 CO2 + 0.17 GLY + 0.67 HCHO + 0.75 HO2 + 0.25 OH + 0.17 ORA1
    rate: 4.8e-12
    note: We had no second source for this reaction.
  - label: R287
    equation: HYAC + OH -> 0.05 CO + 0.2 CO2 + 0.825 HO2 + 0.75 MGLY + 0.125 MO2 + 0.1 OH + 0.125 ORA1 + 0.125 ORA2
    rate: 3.0e-12
    note: We had no second source for this reaction.
