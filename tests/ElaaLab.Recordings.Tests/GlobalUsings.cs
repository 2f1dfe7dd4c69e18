global using System.Numerics;
global using ElaaLab.Formats;
