from settlement.tables import capacity, facts, imbalance, ledger, metering, prices, results, samples, series

IMPORTS = [metering.METERING_IN, prices.PRICES_IN, *samples.IMPORTS, *(file.import_kind for file in facts.FILES)]
EXPORTS = [*results.EXPORTS, *ledger.EXPORTS, series.METERING_OUT, series.PRICES_OUT]
EXPORTS += [file.export_kind for file in facts.FILES]
IMPORTS += [*imbalance.IMPORTS, *capacity.IMPORTS]
EXPORTS += [imbalance.EXPORT, *capacity.EXPORTS]
