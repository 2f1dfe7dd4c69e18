using System.ComponentModel.DataAnnotations;
using ElaaLab.Instruments.Resources;

namespace ElaaLab.Instruments.Tests;

public class ResourceTests
{
    [Fact]
    public void Each_form_of_resource_chooses_its_transport()
    {
        (string Text, VisaResource Expected)[] cases =
        [
            ("TCPIP0::10.0.0.7::5025::SOCKET", new SocketResource("10.0.0.7", 5025)),
            (" tcpip::[fe80::1]::5025::socket ", new SocketResource("fe80::1", 5025)),
            ("TCPIP::vna.lab", new Vxi11Resource("vna.lab", null, "inst0")),
            ("TCPIP::vna.lab::INSTR", new Vxi11Resource("vna.lab", null, "inst0")),
            ("TCPIP::gateway::gpib0,16::INSTR", new Vxi11Resource("gateway", null, "gpib0,16")),
            ("TCPIP::vna,1024::inst1", new Vxi11Resource("vna", 1024, "inst1")),
            ("TCPIP::vna::hislip0::INSTR", new HislipResource("vna", 4880, "hislip0")),
            ("TCPIP::vna::HiSLIP1,4881", new HislipResource("vna", 4881, "hislip1")),
            ("TCPIP::pxi::hislip_PXI0_CHASSIS1_SLOT2_INDEX0::INSTR", new HislipResource("pxi", 4880, "hislip_PXI0_CHASSIS1_SLOT2_INDEX0")),
            ("ASRL/dev/ttyUSB0::INSTR", new SerialResource("/dev/ttyUSB0")),
            ("/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0", new SerialResource("/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0")),
            (@"\\.\COM10", new SerialResource("COM10")),
            (@"ASRL\\.\COM10::INSTR", new SerialResource("COM10")),
            ("ASRL3::INSTR", new SerialResource(OperatingSystem.IsWindows() ? "COM3" : "/dev/ttyS2")),
            ("COM12", new SerialResource("COM12")),
            ("GPIB0::16::INSTR", new BusResource()),
            ("USB0::0x2A8D::0x5D01::MY123::0::INSTR", new BusResource()),
        ];
        Assert.All(cases, one => Assert.Equal(one.Expected, VisaResource.Parse(one.Text)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("192.168.1.5")]
    [InlineData("TCPIP::vna::SOCKET")]
    [InlineData("TCPIP::vna::5025")]
    [InlineData("TCPIP::vna::99999::SOCKET")]
    [InlineData("TCPIP::vna::hislip0,x::INSTR")]
    [InlineData("GPIB::INSTR")]
    public void What_is_no_resource_is_refused_with_the_forms_that_are(string text)
    {
        var options = new InstrumentOptions { Resource = text };
        Assert.Contains("TCPIP::HOST::5025::SOCKET", Assert.Single(options.Validate(new ValidationContext(options))).ErrorMessage);
    }
}
