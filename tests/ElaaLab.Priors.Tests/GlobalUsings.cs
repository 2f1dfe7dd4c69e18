global using ElaaLab.Priors.Fitting;
global using ElaaLab.Priors.Model;
global using ElaaLab.Priors.Patterns;
