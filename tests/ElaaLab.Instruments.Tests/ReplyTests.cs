using System.Text;
using CsCheck;
using ElaaLab.Instruments.Transports;
using static ElaaLab.Instruments.Tests.Support;

namespace ElaaLab.Instruments.Tests;

public class ReplyTests
{
    [Fact]
    public Task Any_block_and_the_line_after_it_are_read_however_the_stream_is_cut() =>
        Gen.Select(Gen.Byte.Array[0, 6000], Gen.Int[1, 700], Gen.Int[0, 3], Gen.Int[0, 2].Select(skipped => "\r\n"[skipped..])).SampleAsync(
            async (payload, piece, form, trailer) =>
            {
                string length = $"{payload.Length}";
                string header = new[] { $"#{length.Length}{length}", $"#9{length.PadLeft(9, '0')}", $"#({length})",
                    $":CURV #{length.Length}{length}" }[form];
                ReplyReader reader = Reader([.. Bytes(header), .. payload, .. Bytes(trailer + "next\r\n")], piece, marksEnd: false);
                Assert.Equal(payload, await reader.ReadBlockAsync(Never));
                Assert.Equal("next", await reader.Within(Patience).ReadLineAsync(Never));
            },
            seed: "0000000000001", iter: 200, threads: 1);

    [Fact]
    public async Task A_block_without_a_length_runs_to_the_end_of_its_message()
    {
        Assert.Equal(Bytes("a\nb"), await Reader(Bytes("#0a\nb\n"), 2, marksEnd: true).ReadBlockAsync(Never));
        var refusal = await Assert.ThrowsAsync<IOException>(() => Reader(Bytes("#0a\nb\n"), 2, marksEnd: false).ReadBlockAsync(Never));
        Assert.Contains("HiSLIP", refusal.Message);
    }

    [Theory]
    [InlineData("#9999999999")]
    [InlineData("#(99999999999999)")]
    [InlineData("#2-1x")]
    [InlineData("#x")]
    [InlineData("#15abc")]
    public Task A_block_whose_header_is_wrong_is_refused_at_once(string reply) =>
        Assert.ThrowsAsync<IOException>(() => Reader(Bytes(reply), 100, marksEnd: true).ReadBlockAsync(Never));

    [Fact]
    public async Task The_line_feed_after_a_block_is_taken_before_the_next_command_can_go()
    {
        var source = new Pieces(Bytes("#13abc\n"), 1, marksEnd: false);
        await new ReplyReader(source).Within(Patience).ReadBlockAsync(Never);
        Assert.True(source.IsDrained);
    }

    [Fact]
    public void Each_width_and_byte_order_is_decoded_as_it_was_set()
    {
        Assert.Equal([1.5], ScpiNumbers.Decode([0x3F, 0xC0, 0, 0], DataFormat.Real32BigEndian)!);
        Assert.Equal([1.5], ScpiNumbers.Decode([0, 0, 0xC0, 0x3F], DataFormat.Real32LittleEndian)!);
        Assert.Equal([-2.0], ScpiNumbers.Decode([0xC0, 0, 0, 0, 0, 0, 0, 0], DataFormat.Real64BigEndian)!);
        Assert.Equal([-2.0], ScpiNumbers.Decode([0, 0, 0, 0, 0, 0, 0, 0xC0], DataFormat.Real64LittleEndian)!);
        Assert.Equal([1, -2.5e-3, 3], ScpiNumbers.Decode(Bytes(" +1, -2.5E-003\n3\n"), DataFormat.Ascii)!);
        Assert.Null(ScpiNumbers.Decode(new byte[12], DataFormat.Real64LittleEndian));
        Assert.Null(ScpiNumbers.Parse("1,two"));
    }

    [Fact]
    public void The_stand_ins_for_nan_and_infinity_become_those()
    {
        Assert.Equal(
            [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 9e37], ScpiNumbers.Parse("9.91E37,9.9E37,-9.9E37,9E37")!);
        Assert.Equal([double.NaN], ScpiNumbers.Decode(BitConverter.GetBytes(9.91e37f), DataFormat.Real32LittleEndian)!);
    }

    private static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    private static ReplyReader Reader(byte[] stream, int piece, bool marksEnd) =>
        new ReplyReader(new Pieces(stream, piece, marksEnd)).Within(Patience);

    private sealed class Pieces(byte[] stream, int piece, bool marksEnd) : ITransport
    {
        private readonly Queue<byte[]> pieces = new(stream.Chunk(piece));

        public bool MarksEnd => marksEnd;

        public bool IsDrained => pieces.Count == 0;

        public Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation) =>
            Task.FromResult(new Chunk(pieces.Dequeue(), IsDrained));

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
