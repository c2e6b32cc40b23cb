# The words of the published price list, so that `record` can read one as it is laid out.
format: 1
table: haulage_prices
source: The headings and labels of Table 5-1 in Multinet's 2022 Annual Tariff Report.
labels:
  - {words: [Multinet, Towns, Charge, Charges, Rate, Rates, nominal, Average Price Movement]}
  - {words: [day, d, GJ, gigajoule, MHQ, Annual MHQ, hr]}
  - {words: [Tariff V Residential, Residential], tariff: R}
  - {words: [Tariff V Non-Residential, Tariff V Business, Non-Residential, Business], tariff: C}
  - {words: Tariff L Non-Residential, tariff: L}
  - {words: Metropolitan, zone: metro}
  - {words: South Gippsland, zone: gippsland}
  - {words: [Fixed Charge, Supply Charge], component: base}

  - {words: "Peak 0 - 0.05", tariff: R, component: peak_block_1}
  - {words: "Peak 0.05 - 0.1", tariff: R, component: peak_block_2}
  - {words: "Peak 0.1 - 0.15", tariff: R, component: peak_block_3}
  - {words: "Peak 0.15 - 0.25", tariff: R, component: peak_block_4}
  - {words: "Peak > 0.25", tariff: R, component: peak_block_5}
  - {words: "Peak 0 - 0.25", tariff: C, component: peak_block_1}
  - {words: "Peak 0.25 - 1", tariff: C, component: peak_block_2}
  - {words: "Peak 1 - 1.5", tariff: C, component: peak_block_3}
  - {words: "Peak 1.5 - 5", tariff: C, component: peak_block_4}
  - {words: "Peak > 5", tariff: C, component: peak_block_5}
  - {words: "Peak < 5", tariff: L, component: peak_block_1}
  - {words: "Peak > 5", tariff: L, component: peak_block_2}

  - {words: "May/Oct Shoulder 0 - 0.05", tariff: R, component: shoulder_block_1}
  - {words: "May/Oct Shoulder 0.05 - 0.1", tariff: R, component: shoulder_block_2}
  - {words: "May/Oct Shoulder 0.1 - 0.15", tariff: R, component: shoulder_block_3}
  - {words: "May/Oct Shoulder 0.15 - 0.25", tariff: R, component: shoulder_block_4}
  - {words: "May/Oct Shoulder > 0.25", tariff: R, component: shoulder_block_5}
  - {words: "May/Oct Shoulder 0 - 0.25", tariff: C, component: shoulder_block_1}
  - {words: "May/Oct Shoulder 0.25 - 1", tariff: C, component: shoulder_block_2}
  - {words: "May/Oct Shoulder 1 - 1.5", tariff: C, component: shoulder_block_3}
  - {words: "May/Oct Shoulder 1.5 - 5", tariff: C, component: shoulder_block_4}
  - {words: "May/Oct Shoulder > 5", tariff: C, component: shoulder_block_5}
  - {words: "May/Oct Shoulder < 5", tariff: L, component: shoulder_block_1}
  - {words: "May/Oct Shoulder > 5", tariff: L, component: shoulder_block_2}

  - {words: "Off Peak 0 - 0.05", tariff: R, component: off_peak_block_1}
  - {words: "Off Peak 0.05 - 0.1", tariff: R, component: off_peak_block_2}
  - {words: "Off Peak 0.1 - 0.15", tariff: R, component: off_peak_block_3}
  - {words: "Off Peak 0.15 - 0.25", tariff: R, component: off_peak_block_4}
  - {words: "Off Peak > 0.25", tariff: R, component: off_peak_block_5}
  - {words: "Off Peak 0 - 0.25", tariff: C, component: off_peak_block_1}
  - {words: "Off Peak 0.25 - 1", tariff: C, component: off_peak_block_2}
  - {words: "Off Peak 1 - 1.5", tariff: C, component: off_peak_block_3}
  - {words: "Off Peak 1.5 - 5", tariff: C, component: off_peak_block_4}
  - {words: "Off Peak > 5", tariff: C, component: off_peak_block_5}
  - {words: "Off Peak < 5", tariff: L, component: off_peak_block_1}
  - {words: "Off Peak > 5", tariff: L, component: off_peak_block_2}

  - {words: "Rolling 12 month max", tariff: L, component: rolling_demand}
  - {words: "1 - 50 MHQ", tariff: D, component: demand_1}
  - {words: "> 50 MHQ", tariff: D, component: demand_2}
