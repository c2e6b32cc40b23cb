# The words of the published price list, so that `record` can read one as it is laid out.
format: 1
table: haulage_prices
source: The headings and labels of Annexure B.
labels:
  - {words: [Multinet, Towns, Charge, Charges, Rate, Rates, nominal, Average Price Movement]}
  - {words: [day, d, GJ, gigajoule, MHQ, Annual MHQ, hr]}
  - {words: [Tariff V Residential, Residential], tariff: R}
  - {words: [Tariff V Non-Residential, Tariff V Business, Non-Residential, Business], tariff: C}
  - {words: Tariff L Non-Residential, tariff: L}
  - {words: Metropolitan, zone: metro}
  - {words: South Gippsland, zone: gippsland}
  - {words: [Fixed Charge, Supply Charge], component: base}

  # Words that are listed twice stand for the first component, and then for the second.
  - {words: "first 0.05 gigajoules", tariff: R, component: block_1}
  - {words: "next 0.05 gigajoules", tariff: R, component: block_2}
  - {words: "next 0.05 gigajoules", tariff: R, component: block_3}
  - {words: "next 0.10 gigajoules", tariff: R, component: block_4}
  - {words: "first 0.25 gigajoules", tariff: C, component: block_1}
  - {words: "next 0.75 gigajoules", tariff: C, component: block_2}
  - {words: "next 0.50 gigajoules", tariff: C, component: block_3}
  - {words: "next 3.5 gigajoules", tariff: C, component: block_4}
  - {words: additional gas delivered, component: block_5}
  - {words: [for, the, of gas delivered]}

  - {words: "50 gigajoules or less", tariff: D, component: demand_1}
  - {words: "Additional gigajoules", tariff: D, component: demand_2}
  - {words: "Volume up to 5 gigajoules", tariff: L, component: block_1}
  - {words: "Additional gigajoules", tariff: L, component: block_2}
  - {words: "Rolling 12-month Maximum MHQ", tariff: L, component: rolling_demand}
  - {words: "Peak MHQ", tariff: L, component: peak_demand}
  - {words: Distribution Demand tariff component}
