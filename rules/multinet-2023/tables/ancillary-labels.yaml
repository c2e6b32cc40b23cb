# The words of the published price list, so that `record` can read one as it is laid out.
format: 1
table: ancillary_prices
source: The headings and labels of Annexure B.
labels:
  - {words: [Ancillary Reference Services, Charge, Charges, nominal]}
  - {words: [Turn On, Reconnections], service: reconnection}
  - {words: Meter Investigations, service: meter_investigation}
  - {words: Disconnections, service: disconnection}
  - {words: Meter Removals, service: meter_removal}
  - {words: Service Abolishment Residential, service: service_abolishment}
