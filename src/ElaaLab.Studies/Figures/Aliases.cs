// ScottPlot has types of these names too.
global using Box = ElaaLab.Reports.Box;
global using Palette = ElaaLab.Reports.Palette;
