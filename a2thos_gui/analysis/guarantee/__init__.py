"""The worst downtime that the SLAs allow: closed forms, and a linear programme solved by column generation.

The programme is a fractional packing of cut sets ("cuts"): give each cut a time for which it is down, so that the total
is greatest and no part is down for longer than its SLA allows. Its dual gives each part a weight, so that every cut
weighs at least 1 and the weighted downtimes are least. Any packing is a lower bound on the worst downtime, and any such
weights an upper bound. A guarantee always comes from the upper bound, so unfinished work never overstates it.

The source is Zambon, Etalle and Wieringa, "A²THOS: Availability Analysis and Optimisation in SLAs" (2010).
"""
