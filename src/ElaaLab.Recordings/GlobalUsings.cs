global using System.Numerics;
global using ElaaLab.Files;
global using ElaaLab.Recordings.Storage;
