package org.sagaimu.nd4j.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDIndex;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ops.impl.controlflow.compat.StopGradient;
import org.nd4j.linalg.api.ops.impl.layers.convolution.config.Conv2DConfig;
import org.nd4j.linalg.factory.Nd4j;
import org.sagaimu.nn.internal.graph.Fourier;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tiles;

/** Each layer in SameDiff's operators. Values are {@code [example * time][feature]}: most layers treat rows alike. */
record Layers(SameDiff sd) {
    /** Applies the node's layer. {@code parameters} are in the order of {@link Node#parameters}. */
    SDVariable apply(Node node, List<SDVariable> inputs, List<SDVariable> parameters) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        SDVariable x = inputs.get(0);
        if (layer instanceof Layer.Linear) {
            return linear(x, parameters.get(0), parameters.get(1));
        } else if (layer instanceof Layer.Convolution convolution) {
            return convolution(convolution, in, x, parameters.get(0), parameters.get(1));
        } else if (layer instanceof Layer.LayerNorm norm) {
            return layerNorm(norm, x, parameters.get(0), parameters.get(1));
        } else if (layer instanceof Layer.Position) {
            return rows(windows(x, in).add(parameters.get(0)), in.features());
        } else if (layer instanceof Layer.Add) {
            return x.add(inputs.get(1));
        } else if (layer instanceof Layer.Attention attention) {
            return attention(attention, in, x, inputs.get(1), inputs.get(2));
        } else if (layer instanceof Layer.Gelu) {
            return gelu(x);
        } else if (layer instanceof Layer.Relu) {
            return sd.nn().relu(x, 0);
        } else if (layer instanceof Layer.LeakyRelu) {
            return sd.nn().relu(x, 0).mul(1 - Layer.LeakyRelu.SLOPE).add(x.mul(Layer.LeakyRelu.SLOPE));
        } else if (layer instanceof Layer.Round round) {
            return round(round, x);
        } else if (layer instanceof Layer.GroupNorm norm) {
            return groupNorm(norm, in, x);
        } else if (layer instanceof Layer.Gru) {
            return new Recurrences(this).gru(node.shape(), x, parameters);
        } else if (layer instanceof Layer.Lstm) {
            return new Recurrences(this).lstm(node.shape(), x, parameters);
        } else if (layer instanceof Layer.Scale) {
            return x.mul(parameters.get(0)).add(parameters.get(1));
        }
        return withoutParameters(node, inputs);
    }

    /** The layers that pool, rearrange or describe their input. */
    private SDVariable withoutParameters(Node node, List<SDVariable> inputs) {
        Layer layer = node.layer();
        Shape in = node.inputs().get(0).shape();
        Shape out = node.shape();
        SDVariable x = inputs.get(0);
        if (layer instanceof Layer.Pool pool) {
            return pool(pool, in, x);
        } else if (layer instanceof Layer.Slice slice) {
            return slice(slice, in, x);
        } else if (layer instanceof Layer.Join) {
            return join(in, inputs);
        } else if (layer instanceof Layer.Unpatch unpatch) {
            int features = node.shape().features();
            return rows(sd.permute(sd.reshape(x, -1, features, unpatch.size()), 0, 2, 1), features);
        } else if (layer instanceof Layer.Stack) {
            return sd.concat(1, inputs.toArray(SDVariable[]::new));
        } else if (layer instanceof Layer.MaxPool pool) {
            Shape group = new Shape(in.features(), pool.size());
            return largest(group, windows(slice(new Layer.Slice(0, out.steps() * pool.size()), in, x), group));
        } else if (layer instanceof Layer.Reshape) {
            SDVariable reshaped = sd.reshape(sd.permute(windows(x, in), 0, 2, 1), -1, out.features(), out.steps());
            return rows(sd.permute(reshaped, 0, 2, 1), out.features());
        } else if (layer instanceof Layer.StopGradient) {
            return new StopGradient(sd, x).outputVariable();
        } else if (layer instanceof Layer.FiveFeatures) {
            return fiveFeatures(windows(x, in));
        } else if (layer instanceof Layer.GravityFrame frame) {
            return rows(new FeatureLayers(sd).gravityFrame(frame, in, windows(x, in)), out.features());
        } else if (layer instanceof Layer.Statistics) {
            return new FeatureLayers(sd).statistics(in, windows(x, in));
        } else if (layer instanceof Layer.Asinh asinh) {
            return sd.math().sign(x).mul(sd.math().asinh(sd.math().abs(x).mul(asinh.gain())));
        } else if (layer instanceof Layer.Median) {
            return median(in, windows(x, in));
        } else if (layer instanceof Layer.LogSpectrum spectrum) {
            return logSpectrum(spectrum, in, x);
        }
        throw new IllegalArgumentException("the ND4J engine has no mapping for " + layer);
    }

    SDVariable linear(SDVariable x, SDVariable weight, SDVariable bias) {
        return timesTransposed(x, weight).add(bias);
    }

    /** As an image one pixel high. */
    private SDVariable convolution(
            Layer.Convolution layer, Shape in, SDVariable x, SDVariable weight, SDVariable bias) {
        Conv2DConfig config = Conv2DConfig.builder()
                .dataFormat(Conv2DConfig.NHWC)
                .kH(1)
                .kW(layer.kernel())
                .sW(layer.stride())
                .pW(layer.padding())
                .dW(layer.dilation())
                .build();
        SDVariable image = sd.reshape(x, -1, 1, in.steps(), in.features());
        SDVariable filters =
                sd.reshape(sd.permute(weight, 2, 1, 0), 1, layer.kernel(), in.features(), layer.features());
        return rows(sd.cnn().conv2d(image, filters, config), layer.features()).add(bias);
    }

    /** Built from primitives, because SameDiff's own operator has no epsilon. */
    private SDVariable layerNorm(Layer.LayerNorm layer, SDVariable x, SDVariable gamma, SDVariable beta) {
        return standardise(x, layer.epsilon()).mul(gamma).add(beta);
    }

    private SDVariable standardise(SDVariable x, double epsilon) {
        SDVariable centred = x.sub(eachRow(x).mean(2));
        SDVariable variance = eachRow(sd.math().square(centred)).mean(2);
        return centred.div(sd.math().sqrt(variance.add(epsilon)));
    }

    private SDVariable logSpectrum(Layer.LogSpectrum layer, Shape in, SDVariable x) {
        SDVariable basis = sd.constant(Nd4j.create(
                Fourier.basis(layer, in.steps()), new long[] {in.steps(), 2L * layer.width() * layer.bands()}, 'c'));
        SDVariable waves = sd.mmul(rows(sd.permute(windows(x, in), 0, 2, 1), in.steps()), basis);
        SDVariable power = sd.reshape(sd.math().square(waves), -1, layer.group(), layer.bands(), 2L * layer.width())
                .sum(1, 3);
        SDVariable levels = sd.math().log(power.add(Layer.LogSpectrum.FLOOR));
        return rows(
                layer.relative() ? levels.sub(eachRow(levels).mean(2)) : levels,
                layer.output(in).features());
    }

    private SDVariable attention(Layer.Attention layer, Shape in, SDVariable query, SDVariable key, SDVariable value) {
        int heads = layer.heads();
        int width = in.features() / heads;
        SDVariable scaled = query.div(Math.sqrt(width));
        SDVariable scores = timesTransposed(byHead(scaled, in, heads), byHead(key, in, heads));
        SDVariable attended = sd.mmul(sd.nn().softmax(scores, 2), byHead(value, in, heads));
        return rows(sd.permute(sd.reshape(attended, -1, heads, in.steps(), width), 0, 2, 1, 3), in.features());
    }

    /** {@code [example * head][time][feature]}. */
    private SDVariable byHead(SDVariable x, Shape in, int heads) {
        int width = in.features() / heads;
        return sd.reshape(sd.permute(sd.reshape(x, -1, in.steps(), heads, width), 0, 2, 1, 3), -1, in.steps(), width);
    }

    /** Built from primitives, because both of SameDiff's own are approximations. */
    private SDVariable gelu(SDVariable x) {
        return x.mul(sd.math().erf(x.div(Math.sqrt(2))).add(1).mul(0.5));
    }

    /** SameDiff's rounding has a gradient of zero, so adding what it changes leaves the gradient of the clip. */
    private SDVariable round(Layer.Round layer, SDVariable x) {
        double limit = Math.scalb(1.0, layer.bits() - 1);
        double scale = Math.scalb(1.0, layer.fraction());
        SDVariable clipped = sd.math().clipByValue(x.mul(scale), -limit, limit - 1);
        SDVariable constant = sd.math().floor(clipped.mul(0x1p24)).mul(0x1p-24);
        return clipped.add(sd.math().floor(constant.add(0.5)).sub(constant)).div(scale);
    }

    private SDVariable groupNorm(Layer.GroupNorm layer, Shape in, SDVariable x) {
        int size = in.size() / layer.groups();
        SDVariable groups = rows(sd.permute(windows(x, in), 0, 2, 1), size);
        SDVariable standard = sd.reshape(standardise(groups, Layer.GroupNorm.EPSILON), -1, in.features(), in.steps());
        return rows(sd.permute(standard, 0, 2, 1), in.features());
    }

    private SDVariable fiveFeatures(SDVariable windows) {
        return sd.concat(
                1,
                windows.mean(1),
                variance(windows),
                windows.max(1).sub(windows.min(1)),
                windows.min(1),
                windows.max(1));
    }

    /** A bubble sort of the shifted signals. */
    private SDVariable median(Shape in, SDVariable windows) {
        SDVariable[] sorted = new SDVariable[Layer.Median.SIZE];
        for (int i = 0; i < sorted.length; i++) {
            int shift = i - sorted.length / 2;
            sorted[i] = sd.gather(
                    windows,
                    IntStream.range(0, in.steps())
                            .map(t -> Math.max(0, Math.min(in.steps() - 1, t + shift)))
                            .toArray(),
                    1);
            for (int j = i; j > 0; j--) {
                SDVariable larger = sd.math().max(sorted[j - 1], sorted[j]);
                sorted[j - 1] = sd.math().min(sorted[j - 1], sorted[j]);
                sorted[j] = larger;
            }
        }
        return rows(sorted[sorted.length / 2], in.features());
    }

    /** Makes an example of each tile. */
    SDVariable tiles(Tiles tiles, SDVariable x) {
        Shape tile = tiles.tile();
        SDVariable cut = sd.reshape(x, -1, tiles.whole().steps(), tiles.alongFeatures(), tile.features());
        return rows(sd.permute(cut, 0, 2, 1, 3), tile.features());
    }

    private SDVariable pool(Layer.Pool layer, Shape in, SDVariable x) {
        return switch (layer.by()) {
            case LAST -> slice(new Layer.Slice(in.steps() - 1, 1), in, x);
            case MEAN -> windows(x, in).mean(1);
            case MAX -> largest(in, windows(x, in));
            case DEVIATION -> sd.math().sqrt(variance(windows(x, in)).add(Pooling.EPSILON));
        };
    }

    private SDVariable variance(SDVariable windows) {
        SDVariable centred = windows.sub(sd.expandDims(windows.mean(1), 1));
        return sd.math().square(centred).mean(1);
    }

    /** Picks one step, because the gradient of SameDiff's maximum goes in full to each of several equal ones. */
    private SDVariable largest(Shape in, SDVariable windows) {
        return windows.mul(sd.oneHot(sd.argmax(windows, 1), in.steps(), 1, 1, 0, DataType.FLOAT))
                .sum(1);
    }

    private SDVariable slice(Layer.Slice layer, Shape in, SDVariable x) {
        SDIndex steps = SDIndex.interval(layer.first(), layer.first() + layer.steps());
        return rows(windows(x, in).get(SDIndex.all(), steps, SDIndex.all()), in.features());
    }

    private SDVariable join(Shape in, List<SDVariable> parts) {
        return rows(
                sd.stack(1, parts.stream().map(part -> windows(part, in)).toArray(SDVariable[]::new)), in.features());
    }

    private SDVariable timesTransposed(SDVariable a, SDVariable b) {
        return sd.mmul(a, b, false, true, false);
    }

    /** {@code [example][time][feature]}. */
    private SDVariable windows(SDVariable rows, Shape shape) {
        return sd.reshape(rows, -1, shape.steps(), shape.features());
    }

    SDVariable rows(SDVariable x, int features) {
        return sd.reshape(x, -1, features);
    }

    /** {@code [row][1][column]}, to reduce along axis 2. Reducing the rows of a matrix fails if it has one column. */
    static SDVariable eachRow(SDVariable matrix) {
        return matrix.getSameDiff().expandDims(matrix, 1);
    }
}
