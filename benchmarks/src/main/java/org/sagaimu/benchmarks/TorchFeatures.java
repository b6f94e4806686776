package org.sagaimu.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.StatisticsLayout;
import org.sagaimu.nn.internal.graph.Tensor;

/** The TorchScript for the layers that only the default recipe has. Sums over time are matrix products where they can be. */
final class TorchFeatures {
    /** Each takes and gives {@code [window][time][feature]}. */
    static final String METHODS = """
            def contrast(self: __torch__.Step, y: Tensor, mask: Tensor, scale: float) -> Tensor:
              flat = torch.flatten(y, 1)
              units = flat * torch.rsqrt(torch.sum(flat * flat, [1], True) + 1e-12)
              scores = torch.addmm(mask, units, torch.t(units), beta=1, alpha=scale)
              positives = torch.bitwise_xor(torch.arange(torch.size(y, 0)), 1)
              return torch.cross_entropy_loss(scores, positives, None, 2)
            def gravity_frame(self: __torch__.Step, window: Tensor, smoothing: Tensor) -> Tensor:
              x = torch.contiguous(torch.transpose(window, 1, 2))
              sensors = torch.view(x, [torch.size(x, 0), -1, 3, torch.size(x, 2)])
              acceleration = torch.narrow(sensors, 1, 0, 1)
              slow = torch.matmul(torch.contiguous(acceleration), smoothing)
              gravity = self.length(slow)
              down = slow / (gravity + 1e-6)
              along = torch.sum(sensors * down, [2], True)
              across = self.length(sensors - along * down)
              signed = torch.cat([torch.narrow(along, 1, 0, 1) - gravity, torch.abs(torch.slice(along, 1, 1))], 1)
              turn = self.length(down - torch.mean(down, [3], True))
              last = torch.cat([self.length(acceleration) - gravity, turn], 2)
              return torch.transpose(torch.flatten(torch.cat([torch.cat([signed, across], 2), last], 1), 1, 2), 1, 2)
            def length(self: __torch__.Step, x: Tensor) -> Tensor:
              return torch.sqrt(torch.sum(x * x, [2], True))
            def asinh(self: __torch__.Step, x: Tensor) -> Tensor:
              return torch.copysign(torch.log(torch.abs(x) + torch.sqrt(x * x + 1)), x)
            def statistics(self: __torch__.Step, window: Tensor, ranks: List[int], lags: List[int]) -> Tensor:
              x = torch.contiguous(torch.transpose(window, 1, 2))
              channels = torch.size(x, 1)
              steps = torch.size(x, 2)
              mean = torch.mean(x, [2], True)
              centred = x - mean
              deviation = torch.sqrt(torch.mean(centred * centred, [2], True) + 1e-5)
              z = centred / deviation
              squares = z * z
              parts = [torch.squeeze(mean, 2), torch.log(torch.squeeze(deviation, 2))]
              ordered = torch.sort(x, 2)[0]
              for rank in ranks:
                torch.append(parts, torch.select(ordered, 2, rank))
              torch.append(parts, torch.mean(squares * z, [2]))
              torch.append(parts, torch.log1p(torch.mean(squares * squares, [2])))
              for lag in lags:
                torch.append(parts, torch.sum(torch.slice(z, 2, lag) * torch.narrow(z, 2, 0, steps - lag), [2]) / steps)
              pairs = torch.triu_indices(channels, channels, 1)
              products = torch.flatten(torch.bmm(z, torch.transpose(z, 1, 2)), 1)
              torch.append(parts, torch.index_select(products, 1, pairs[0] * channels + pairs[1]) / steps)
              return torch.unsqueeze(torch.cat(parts, 1), 1)
            def log_spectrum(self: __torch__.Step, window: Tensor, basis: Tensor, bands: Tensor) -> Tensor:
              waves = torch.matmul(torch.contiguous(torch.transpose(window, 1, 2)), basis)
              return torch.unsqueeze(torch.flatten(torch.log(torch.matmul(waves * waves, bands) + 1e-7), 1), 1)
            """;

    private TorchFeatures() {}

    /** The expression for a node on the input {@code x}. {@code constant} names a tensor that is computed in advance. */
    static String expression(Node node, String x, Function<Tensor, String> constant) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        if (layer instanceof Layer.Relu) {
            return format("torch.relu(%s)", x);
        } else if (layer instanceof Layer.Pool pool && pool.by() == Pooling.MEAN) {
            return format("torch.mean(%s, [1], True)", x);
        } else if (layer instanceof Layer.Pool pool && pool.by() == Pooling.MAX) {
            return format("torch.max(%s, 1, True)[0]", x);
        } else if (layer instanceof Layer.Slice slice) {
            return format("torch.narrow(%s, 1, %d, %d)", x, slice.first(), slice.steps());
        } else if (layer instanceof Layer.Unpatch unpatch) {
            return format(
                    "torch.flatten(torch.transpose(torch.unflatten(%s, 2, [-1, %d]), 2, 3), 1, 2)", x, unpatch.size());
        } else if (layer instanceof Layer.GroupNorm norm && in.steps() == 1 && norm.groups() == 1) {
            return format("torch.layer_norm(%s, [%d])", x, in.features());
        } else if (layer instanceof Layer.GroupNorm norm) {
            return format(
                    "torch.transpose(torch.group_norm(torch.contiguous(torch.transpose(%s, 1, 2)), %d), 1, 2)",
                    x, norm.groups());
        } else if (layer instanceof Layer.Asinh asinh) {
            // libtorch's own asinh is not vectorised.
            return format("self.asinh(torch.mul(%s, %s))", x, asinh.gain());
        } else if (layer instanceof Layer.GravityFrame frame) {
            return format("self.gravity_frame(%s, %s)", x, constant.apply(movingAverage(in.steps(), frame.radius())));
        } else if (layer instanceof Layer.Statistics) {
            return format(
                    "self.statistics(%s, %s, %s)",
                    x, Arrays.toString(StatisticsLayout.ranks(in.steps())), StatisticsLayout.LAGS);
        } else if (layer instanceof Layer.LogSpectrum spectrum && spectrum.group() == 1 && !spectrum.relative()) {
            int waves = 2 * spectrum.width() * spectrum.bands();
            Tensor basis = new Tensor(List.of(in.steps(), waves), Fourier.basis(spectrum, in.steps()));
            return format(
                    "self.log_spectrum(%s, %s, %s)",
                    x, constant.apply(basis), constant.apply(bands(waves, spectrum.bands())));
        }
        throw new IllegalArgumentException("there is no TorchScript for " + layer);
    }

    private static Tensor movingAverage(int steps, int radius) {
        float[] weights = new float[steps * steps];
        for (int t = 0; t < steps; t++) {
            int first = Math.max(0, t - radius);
            int end = Math.min(steps, t + radius + 1);
            for (int source = first; source < end; source++) {
                weights[source * steps + t] = 1f / (end - first);
            }
        }
        return new Tensor(List.of(steps, steps), weights);
    }

    /** Sums the waves of each band. */
    private static Tensor bands(int waves, int bands) {
        float[] members = new float[waves * bands];
        for (int wave = 0; wave < waves; wave++) {
            members[wave * bands + wave / (waves / bands)] = 1;
        }
        return new Tensor(List.of(waves, bands), members);
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
