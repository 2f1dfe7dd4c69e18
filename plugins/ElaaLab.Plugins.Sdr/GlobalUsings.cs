global using System.Numerics;
global using ElaaLab.Plugins.Sdr.Sounding;
