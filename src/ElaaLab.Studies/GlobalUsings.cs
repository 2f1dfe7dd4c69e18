global using ElaaLab.Estimation;
global using ElaaLab.Files;
global using ElaaLab.Methods;
global using ElaaLab.Plotting;
global using ElaaLab.Simulation;
global using ElaaLab.Studies.Design;
global using ElaaLab.Studies.Scoring;
global using ElaaLab.Studies.Trials;
