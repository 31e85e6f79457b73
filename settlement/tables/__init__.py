from settlement.tables import facts, ledger, results, series

IMPORTS = [series.METERING_IN, series.PRICES_IN, *(file.import_kind for file in facts.FILES)]
EXPORTS = [*results.EXPORTS, *ledger.EXPORTS, series.METERING_OUT, series.PRICES_OUT]
EXPORTS += [file.export_kind for file in facts.FILES]
