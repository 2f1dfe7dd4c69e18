global using System.ComponentModel.DataAnnotations;
global using System.Numerics;
global using ElaaLab.Simulation.Propagation;
