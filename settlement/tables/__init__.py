from settlement.tables import exclusions, results, series

IMPORTS = [series.METERING_IN, series.PRICES_IN, *(file.import_kind for file in exclusions.FILES)]
EXPORTS = [*results.EXPORTS, series.METERING_OUT, series.PRICES_OUT, *(file.export_kind for file in exclusions.FILES)]
