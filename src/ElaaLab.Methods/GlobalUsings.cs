global using System.Numerics;
global using ElaaLab.Estimation;
global using ElaaLab.Methods.Fitting;
global using ElaaLab.Methods.Waves;
