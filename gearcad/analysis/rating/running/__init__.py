"""What running does to a mesh: friction, heat, scuffing and wear. It is the same under every standard.

1. `rubbing` has what differs between pairs: the formula of their friction, their efficiency, and their
   mean flash temperature.
2. `state` balances the heat of that friction against the housing, and gives each tooth's temperature.
3. `scuffing`, `heat` and `wear` are the ways to fail that follow. Each applies only to some materials
   and loads.
4. `film` gives the flash temperature and the oil film at each loaded slice, for the maps.
5. `remarks` says what all these have assumed.
"""
