table: approved_factors
source: >-
  Multinet Gas 2015 Annual Tariff Report, section 5.3. It prints X as 1.50%, but describes a rise, and its 3.84%
  follows from its formula only with the sign given here.
rows:
  - {year: "2015", x_factor: -1.50%, licence_factor: -0.001%}
