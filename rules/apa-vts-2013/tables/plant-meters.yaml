table: plant_meters
source: Schedule C, clause C.2. The meters whose site is named for a power station, a factory or a gas plant.
rows:
  - {mirn: 30000164PC, site: EMEAL (Loy Yang)}
  - {mirn: 30000183PC, site: Valley Power}
  - {mirn: 30000096PC, site: Newport Power Station}
  - {mirn: 30000100PC, site: Laverton North (BHP Methanol)}
  - {mirn: 30000165PC, site: Somerton Power Station}
  - {mirn: 30000175PC, site: Laverton Power Station (Snowy Hydro)}
  - {mirn: 30000200PC, site: Qenos}
  - {mirn: 30000051PC, site: Benalla (Supply to Monsbent)}
  - {mirn: 30000174PC, site: Iluka Minerals Plant}
  - {mirn: 30000095PC, site: Jeeralang Power Station}
  - {mirn: 30000098PC, site: Port Melbourne (Unichema)}
  - {mirn: 30000159PC, site: Dandenong (LNG 700)}
  - {mirn: 30000160PC, site: Dandenong (LNG 700)}
  - {mirn: 30000102PC, site: Dandenong (LNG 7000)}
  - {mirn: 30000171PC, site: Bass Gas}
  - {mirn: 30000182PC, site: Otway Gas}
