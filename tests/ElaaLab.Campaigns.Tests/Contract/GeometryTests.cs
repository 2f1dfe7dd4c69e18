using CsCheck;

namespace ElaaLab.Campaigns.Tests.Contract;

public sealed class GeometryTests
{
    [Fact]
    public void A_shuffled_line_is_a_chain_along_its_axis() => Gen.Shuffle(ArrayGeometry.Line(20, 0.005).Positions.ToArray()).Sample(
        positions =>
        {
            NeighbourGraph graph = new ArrayGeometry(positions).Neighbours;
            Assert.Equal((ArrayTopology.Chain, 19), (graph.Topology, graph.Edges.Count));
            Assert.All(graph.Edges, edge => Assert.Equal(0.005, positions[edge.First].DistanceTo(positions[edge.Second]), 1e-12));
        },
        seed: "0N0XIzNsQ0O2", threads: 1);

    [Theory]
    [InlineData(1.0)]
    [InlineData(3.0)]
    public void A_grid_joins_each_element_to_its_four_sides(double rowSpacing)
    {
        NeighbourGraph graph = ArrayGeometry.Grid(4, 7, 1, rowSpacing).Neighbours;

        Assert.Equal((ArrayTopology.Mesh, (4 * 6) + (3 * 7)), (graph.Topology, graph.Edges.Count));
        Assert.All(graph.Edges, edge => Assert.True(edge.Second - edge.First is 1 or 7));
    }

    [Fact]
    public void A_circle_is_a_ring_and_part_of_one_is_a_chain()
    {
        var circle = ArrayGeometry.Circle(60, 0.2);

        Assert.Equal((ArrayTopology.Ring, 60), (circle.Neighbours.Topology, circle.Neighbours.Edges.Count));
        Assert.Equal(ArrayTopology.Chain, new ArrayGeometry(circle.Positions.Take(45)).Neighbours.Topology);
    }

    [Fact]
    public void Runs_of_elements_are_written_and_read_back() => Gen.Int[0, 30].Array[1, 20].Sample(
        indices => Assert.Equal(
            indices.Distinct().Order(), ElementRange.Runs(indices).SelectMany(run => ElementRange.Parse(run.ToString(), null).Indices)),
        seed: "0N0XIzNsQ0O2", threads: 1);
}
