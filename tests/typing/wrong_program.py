"""Mistakes that `mypy --strict` must catch: one on each line that ends in "# wrong"."""

import mobius_core as mc
from mobius_padic import MahlerSeries, Zp

f = mc.Map.parse("x^2", "ZZ")
expansion = mc.covering_expansion(f, 1, [1])

mc.mobius_transform(5)  # wrong
mc.mobius_transform([1, 2]).shape  # wrong
mc.structure("ZZ").ad(1, 2)  # wrong
expansion[0].valeu  # wrong
mc.limits(trems=3)  # wrong
mc.covering_expansion(f, 1, [1], max_wieght=2)  # wrong
mc.binomial_expansion(f, 1, [1], max_wieght=2)  # wrong
mc.table_map("table.csv", "ZZ", colum="a")  # wrong
Zp(5, 6)(3).lfit()  # wrong
(Zp(5, 6)(3) + 1).lfit()  # wrong
MahlerSeries.parse("x", "Zp(5,6)")(3).lfit()  # wrong
