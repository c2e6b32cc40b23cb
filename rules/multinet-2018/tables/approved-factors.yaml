table: approved_factors
source: Multinet's 2022 Annual Tariff Report, the table of price control factors.
rows:
  - {year: "2022", x_factor: -1.00%, pass_through_factor: 0.00%}
