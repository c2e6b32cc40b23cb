table: opex_forecasts
source: >-
  Multinet Gas Access Arrangement, Part B (marked-up draft of 14 August 2017), clause 6.4(k), in millions of
  2017 dollars. Each cell runs a deleted figure into its replacement, and the replacement is taken.
rows:
  - {year: "2018", amount: 75000000}
  - {year: "2019", amount: 75900000}
  - {year: "2020", amount: 76900000}
  - {year: "2021", amount: 78000000}
