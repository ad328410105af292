format_version: 1
name: racm_mim_gk_m2
parent: racm_mim_gk
description: Scenario M2, in which an unknown Y turns HO2 into OH
source: Lu et al. (2012), Atmos. Chem. Phys. 12, 1541-1569, doi:10.5194/acp-12-1541-2012, scenario M2 of the supplement
note: Give Y a mixing ratio, or this is the base case. The supplement does not state the one that the paper used.

species:
  Y: {fixed: true, advected: false, description: Unknown reactant that recycles HO2}
  YO: {advected: false, description: Inert product of Y}

reactions:
  - label: R251y
    equation: HO2 + Y -> OH + YO
    rate: 3.7e-12 * exp(250 / T)
    note: The paper gives it the rate of HO2 + NO, which is R127, and no number. The label is ours.
