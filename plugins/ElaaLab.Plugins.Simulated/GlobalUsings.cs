global using System.ComponentModel;
global using System.ComponentModel.DataAnnotations;
global using ElaaLab.Simulation;
