global using ElaaLab.Estimation;
global using ElaaLab.Files;
global using ElaaLab.Priors.Fitting;
global using ElaaLab.Priors.Model;
global using ElaaLab.Priors.Patterns;
global using ElaaLab.Priors.Storage;
