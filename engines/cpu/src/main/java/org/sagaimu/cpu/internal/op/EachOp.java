package org.sagaimu.cpu.internal.op;

import java.util.BitSet;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.Matrix;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tiles;

/** Each tile keeps its activations in a program of its own. For inference, one program serves all tiles. */
final class EachOp implements Op {
    private record Tile(Program program, Value input, Value result) {}

    private static final BitSet ONLY_OUTPUT = BitSet.valueOf(new long[] {1});

    private final Tiles tiles;
    private final Tile[] programs;
    private final Value x;
    private final Value y;
    private final int position;
    private final boolean inputLearns;
    private final Workspace space;

    EachOp(Graph graph, int position, boolean inputLearns, Value x, Value y, Workspace space) {
        this.x = x;
        this.y = y;
        this.position = position;
        this.inputLearns = inputLearns;
        this.space = space;
        tiles = new Tiles(new Shape(x.features(), x.steps()), graph.input());
        programs = new Tile[tiles.count()];
        BufferPlan plan = new BufferPlan(graph, List.of(graph.onlyOutput()), space);
        for (int number = 0; number < programs.length; number++) {
            if (number > 0 && !space.differentiates()) {
                programs[number] = programs[0];
                continue;
            }
            Program program = new Program(graph, number == 0 ? plan : plan.again(), inputLearns, space);
            programs[number] =
                    new Tile(program, program.value(graph.nodes().get(0)), program.value(graph.onlyOutput()));
        }
        for (Tile tile : programs) {
            tile.program.kept().forEach(space::keep);
        }
    }

    @Override
    public void forward() {
        int outer = space.scope();
        for (int number = 0; number < programs.length; number++) {
            Value input = programs[number].input;
            Value result = programs[number].result;
            space.setScope(Example.scope(outer + position, number));
            x.data()
                    .copyBlock(
                            tiles.firstFeature(number),
                            tiles.firstStep(number),
                            input.data(),
                            0,
                            0,
                            input.features(),
                            input.steps());
            programs[number].program.forward(ONLY_OUTPUT);
            result.data().copyBlock(0, 0, y.data(), 0, number * result.steps(), result.features(), result.steps());
        }
        space.setScope(outer);
    }

    /** The last tile first, since it is still in cache. */
    @Override
    public void backward() {
        for (int number = programs.length - 1; number >= 0; number--) {
            Matrix toInput = programs[number].input.gradient();
            Value result = programs[number].result;
            y.gradient()
                    .copyBlock(0, number * result.steps(), result.gradient(), 0, 0, result.features(), result.steps());
            programs[number].program.backward(ONLY_OUTPUT);
            for (int feature = 0; inputLearns && feature < toInput.rows(); feature++) {
                space.kernels()
                        .addRun(
                                toInput.data(),
                                toInput.row(feature),
                                1,
                                x.gradient().data(),
                                x.gradient().row(tiles.firstFeature(number) + feature) + tiles.firstStep(number),
                                1,
                                toInput.columns());
            }
        }
    }
}
