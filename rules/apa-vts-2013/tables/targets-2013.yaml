table: revenue_targets
source: Schedule D, clauses D.3 and D.5, for July to December 2013. They print $50.22 million and 105.1 PJ.
rows:
  - {year: "2013", target_revenue: 50220000, target_volume_tj: 105100, target_edd: 829}
