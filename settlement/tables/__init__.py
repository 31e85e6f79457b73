from settlement.tables import exclusions, metering, prices, results, series

IMPORTS = [metering.METERING_IN, prices.PRICES_IN, *(file.import_kind for file in exclusions.FILES)]
EXPORTS = [*results.EXPORTS, series.METERING_OUT, series.PRICES_OUT, *(file.export_kind for file in exclusions.FILES)]
