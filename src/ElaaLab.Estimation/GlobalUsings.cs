global using ElaaLab.Estimation.Joint.Fitting;
global using ElaaLab.Estimation.Joint.Kernels;
global using ElaaLab.Estimation.Joint.Model;
global using ElaaLab.Estimation.Joint.Numerics;
global using ElaaLab.Estimation.Joint.Reporting;
global using ElaaLab.Estimation.Joint.Search;
