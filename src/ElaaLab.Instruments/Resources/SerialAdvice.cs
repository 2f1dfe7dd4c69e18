namespace ElaaLab.Instruments.Resources;

/// <summary>What messages say about serial ports on this system.</summary>
internal static class SerialAdvice
{
    public static string Example =>
        OperatingSystem.IsWindows() ? "COM3" : OperatingSystem.IsMacOS() ? "/dev/cu.usbserial-1410" : "ASRL/dev/ttyUSB0::INSTR";

    public static string WhatToCheck => "Check that no other program has it open" + (
        OperatingSystem.IsWindows() ? ". The Device Manager lists each port under Ports, by a name such as COM3"
        : OperatingSystem.IsMacOS() ? ". 'ls /dev/cu.*' lists the ports"
        : ", and that you are in the group dialout. 'ls -l /dev/serial/by-id' lists the ports");
}
