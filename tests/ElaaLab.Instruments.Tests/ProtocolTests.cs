using System.Text;
using ElaaLab.Emulators.Links;
using ElaaLab.Instruments.Transports.Lan;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

/// <summary>The corners of VXI-11, HiSLIP and sockets at which other clients have failed.</summary>
public class ProtocolTests
{
    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_vxi11_reply_of_about_one_chunk_keeps_its_end(int excess)
    {
        // "#41017" and the line feed make up the rest of the 1024 bytes.
        await using var server = new Vxi11Server(new TestDevice()) { MaxReceive = 1024 };
        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        await instrument.WriteLineAsync($"BLOC? {1017 + excess}", Never);
        Assert.Equal(Pattern(1017 + excess), await instrument.ReadBlockAsync(Patience, Never));
        Assert.Empty(await instrument.ReadErrorsAsync(Never));
    }

    [Fact]
    public async Task A_vxi11_device_that_advertises_four_gigabytes_is_asked_for_one_mebibyte()
    {
        await using var server = new Vxi11Server(new TestDevice()) { MaxReceive = uint.MaxValue, MaxRead = 1 << 20 };
        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        Assert.Equal(TestDevice.Name, await instrument.IdentifyAsync(Never));
    }

    [Fact]
    public async Task An_rpc_reply_with_an_old_id_is_dropped_and_fragments_are_joined()
    {
        await using var server = new TcpServer("", async (wire, stop) =>
        {
            uint id = new Xdr(await wire.ReadAsync(await wire.ReadWordAsync(stop) & 0xFFFF, stop)).Word();
            await wire.WriteAsync(Xdr.Pack([0x8000_001C, id - 1, 1, 0, 0, 0, 0, 666, 8, id, 1, 0x8000_0014, 0, 0, 0, 0, 42]), stop);
            await wire.ReadByteAsync(stop);
        });
        await using var client = new RpcClient(await Tcp.ConnectAsync("127.0.0.1", server.Port, Never), program: 1, version: 1);
        Assert.Equal(42u, (await client.CallAsync(0, [], null, Never)).Word());
    }

    [Fact]
    public async Task A_hislip_reply_with_an_old_id_and_a_service_request_are_passed_over()
    {
        await using var server = new TcpServer("TCPIP::{0}::hislip0,{1}::INSTR", async (wire, stop) =>
        {
            Task Send(int type, uint parameter, string text = "") =>
                wire.WriteAsync(
                    (byte[])[.. "HS"u8, (byte)type, 0, .. Xdr.Pack([parameter, 0, (uint)text.Length]), .. Encoding.ASCII.GetBytes(
                        text)], stop);
            while (new Xdr(await wire.ReadAsync(16, stop)).Words(4) is [var head, var id, _, var length])
            {
                await wire.ReadAsync(length, stop);
                int type = (byte)(head >> 8);
                await (type == 7 ? Send(7, id - 2, "old\n") : type == 19 ? Send(20, 0) : Task.CompletedTask);
                await (type == 7 ? Send(6, 0xFFFF_FFFF, "n") : Task.CompletedTask);
                await (type == 7 ? Send(7, id, "ew\n") : Send(type == 19 ? 23 : type + 1, 0));
            }
        });
        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        for (int query = 0; query < 130; query++)
        {
            Assert.Equal("new", await instrument.QueryAsync("X?", Never)); // The 129th id wraps round to zero.
        }
    }

    [Fact]
    public async Task What_a_socket_still_owes_an_earlier_client_is_not_its_identity()
    {
        await using var server = new TcpServer("TCPIP::{0}::{1}::SOCKET", async (wire, stop) =>
        {
            await wire.ReadLineAsync('\n', stop);
            await wire.WriteAsync(
                (byte[])[.. "+1\n+0,\"No error\"\n1.5,2.5,3.5\n#3300"u8, .. Pattern(300), .. "\nCMT, M5065, 1, 2\r\n"u8], stop);
            await wire.ReadByteAsync(stop);
        });
        await using var instrument = await Instrument.OpenAsync(At(server), Never);
        Assert.Equal("CMT,M5065,1,2", await instrument.IdentifyAsync(Never));
    }

    [Fact]
    public async Task A_port_that_speaks_another_protocol_is_refused_with_a_hint()
    {
        await using var server = new TcpServer("TCPIP::{0}::hislip0,{1}::INSTR", async (wire, stop) =>
        {
            await wire.WriteAsync("Welcome to the SCPI server\n", stop);
            await Task.Delay(Timeout.Infinite, stop);
        });
        Assert.Contains(
            "::PORT::SOCKET", (await Assert.ThrowsAsync<DeviceException>(() => Instrument.OpenAsync(At(server), Never))).Message);
    }
}
