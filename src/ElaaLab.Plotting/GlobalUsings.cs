global using ElaaLab.Plotting.Style;
global using ScottPlot;
