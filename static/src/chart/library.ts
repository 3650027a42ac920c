// What we use of the chart library. It is a file of its own, fetched when a chart first comes into view.

export { AreaSeries, CandlestickSeries, createChart, HistogramSeries } from "lightweight-charts";
