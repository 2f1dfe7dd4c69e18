global using System.Numerics;
global using ElaaLab.Hdf5.Storage;
global using ElaaLab.Hdf5.Structures;
