global using ElaaLab.Calibration.Drift;
global using ElaaLab.Calibration.Models;
global using ElaaLab.Calibration.Storage;
global using ElaaLab.Calibration.Traces;
