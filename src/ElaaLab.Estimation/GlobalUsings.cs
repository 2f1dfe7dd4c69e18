global using ElaaLab.Estimation.Joint.Fitting;
global using ElaaLab.Estimation.Joint.Model;
global using ElaaLab.Estimation.Joint.Numerics;
global using ElaaLab.Estimation.Joint.Reporting;
global using ElaaLab.Estimation.Joint.Search;

// One number for each of a block of array elements. The arithmetic is the same at every element, so it runs on a block at once.
global using Lanes = System.Numerics.Vector<double>;
