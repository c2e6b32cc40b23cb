table: approved_forecasts
source: >-
  Clause 5.1(l), read as millions of dollars. 2021 and 2022 are in dollars of 2017, the half year in those
  of 2022, and the rest in those of 2022/23.
rows:
  - {term: "2021", amount: 75100000}
  - {term: "2022", amount: 76200000}
  - {term: "HY2023", amount: 45000000}
  - {term: "2023/24", amount: 80000000}
  - {term: "2024/25", amount: 79300000}
  - {term: "2025/26", amount: 78300000}
  - {term: "2026/27", amount: 76700000}
  - {term: "2027/28", amount: 76500000}
