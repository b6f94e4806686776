package org.sagaimu.deploy.internal.onnx;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.sagaimu.core.internal.Sha256;

/** An ONNX model that is built operator by operator. A value is known by its name. */
final class OnnxGraph {
    /** Old enough for every runtime on a phone, with the version of the file format that goes with it. */
    private static final int OPSET = 13;

    private static final int IR_VERSION = 7;

    private final GraphProto.Builder graph = GraphProto.newBuilder().setName("saga");
    private final Set<String> stored = new HashSet<>();

    /** An operator that still takes attributes. */
    record Call(NodeProto.Builder node) {
        Call with(String name, long value) {
            node.addAttributeBuilder()
                    .setName(name)
                    .setType(AttributeProto.AttributeType.INT)
                    .setI(value);
            return this;
        }

        Call withList(String name, long... values) {
            node.addAttributeBuilder()
                    .setName(name)
                    .setType(AttributeProto.AttributeType.INTS)
                    .addAllInts(Arrays.stream(values).boxed().toList());
            return this;
        }

        Call withReal(String name, float value) {
            node.addAttributeBuilder()
                    .setName(name)
                    .setType(AttributeProto.AttributeType.FLOAT)
                    .setF(value);
            return this;
        }

        String result() {
            return node.getOutput(0);
        }
    }

    Call call(String operator, String... inputs) {
        String name = operator + graph.getNodeCount();
        return new Call(graph.addNodeBuilder()
                .setOpType(operator)
                .setName(name)
                .addAllInput(List.of(inputs))
                .addOutput(name));
    }

    String apply(String operator, String... inputs) {
        return call(operator, inputs).result();
    }

    /** The first dimension is whatever the others leave. */
    String reshape(String x, long... others) {
        return apply(
                "Reshape",
                x,
                integers(LongStream.concat(LongStream.of(-1), Arrays.stream(others))
                        .toArray()));
    }

    String transpose(String x, long... order) {
        return call("Transpose", x).withList("perm", order).result();
    }

    /** Keeps the axis, at a length of one. */
    String reduce(String how, String x, int axis) {
        return call("Reduce" + how, x).withList("axes", axis).result();
    }

    String concat(int axis, String... parts) {
        return call("Concat", parts).with("axis", axis).result();
    }

    String number(double value) {
        return floats("number" + (float) value, new float[] {(float) value});
    }

    /** A tensor is stored once, however often its name is asked for. */
    String floats(String name, float[] values, long... dimensions) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        return store(name, TensorProto.DataType.FLOAT, bytes, dimensions);
    }

    String integers(long... values) {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(values);
        return store(
                "integers" + Sha256.hex(bytes.array()).substring(0, 12),
                TensorProto.DataType.INT64,
                bytes,
                values.length);
    }

    private String store(String name, TensorProto.DataType type, ByteBuffer bytes, long... dimensions) {
        if (stored.add(name)) {
            graph.addInitializerBuilder()
                    .setName(name)
                    .setDataType(type.getNumber())
                    .addAllDims(Arrays.stream(dimensions).boxed().toList())
                    .setRawData(ByteString.copyFrom(bytes));
        }
        return name;
    }

    /** Both this and {@link #output} have a free batch before the given dimensions. */
    String input(String name, long... dimensions) {
        describe(graph.addInputBuilder(), name, dimensions);
        return name;
    }

    void output(String name, String value, long... dimensions) {
        call("Identity", value).node.setOutput(0, name);
        describe(graph.addOutputBuilder(), name, dimensions);
    }

    private static void describe(ValueInfoProto.Builder value, String name, long... dimensions) {
        TensorShapeProto.Builder shape = value.setName(name)
                .getTypeBuilder()
                .getTensorTypeBuilder()
                .setElemType(TensorProto.DataType.FLOAT_VALUE)
                .getShapeBuilder();
        shape.addDimBuilder().setDimParam("batch");
        Arrays.stream(dimensions).forEach(size -> shape.addDimBuilder().setDimValue(size));
    }

    byte[] encode(Map<String, String> metadata) {
        ModelProto.Builder model = ModelProto.newBuilder()
                .setIrVersion(IR_VERSION)
                .setProducerName("saga")
                .setGraph(graph);
        model.addOpsetImportBuilder().setDomain("").setVersion(OPSET);
        new TreeMap<>(metadata)
                .forEach((key, value) ->
                        model.addMetadataPropsBuilder().setKey(key).setValue(value));
        return model.build().toByteArray();
    }
}
