global using ElaaLab.Estimation;
global using ElaaLab.Plotting;
global using ElaaLab.Recordings;
global using ElaaLab.Reports.Analysis;
global using ElaaLab.Reports.Figures;
global using ElaaLab.Reports.Pages;
global using ElaaLab.Reports.Plans;
global using ElaaLab.Reports.Statistics;
