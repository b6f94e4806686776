package org.sagaimu.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.GraphJson;
import org.sagaimu.nn.internal.store.Safetensors;

class StoreTest {
    private static final Safetensors SAMPLE = new Safetensors(
            Map.of("note", "größe \"quoted\""),
            Map.of("b", new Tensor(List.of(2, 2), new float[] {1, 2, 3, -4}), "a", Tensor.vector(new float[] {0.5f})));

    @Test
    void writesTheLayoutOfTheSpecification() {
        byte[] bytes = new Safetensors(Map.of(), Map.of("w", Tensor.vector(new float[] {1}))).encode();
        int length = (int) ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong();
        assertThat(length % 8).isZero();
        assertThat(new String(bytes, 8, length, StandardCharsets.UTF_8))
                .contains("\"w\":{\"dtype\":\"F32\",\"shape\":[1],\"data_offsets\":[0,4]}");
        assertThat(Arrays.copyOfRange(bytes, 8 + length, bytes.length)).containsExactly(0, 0, 0x80, 0x3f);
    }

    @Test
    void readsBackWhatItWrote() {
        Safetensors read = Safetensors.decode(SAMPLE.encode());
        assertThat(read.metadata()).isEqualTo(SAMPLE.metadata());
        assertThat(read.tensors().get("b").dimensions()).containsExactly(2, 2);
        assertThat(read.tensors().get("b").values()).containsExactly(1, 2, 3, -4);
    }

    @Test
    void refusesEveryTruncation() {
        byte[] whole = SAMPLE.encode();
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> Safetensors.decode(cut)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Property(seed = "1", tries = 3000)
    void aChangedByteIsReadOrRefused(@ForAll @IntRange(max = 1000) int position, @ForAll byte value) {
        byte[] bytes = SAMPLE.encode();
        bytes[position % bytes.length] = value;
        try {
            assertThat(Safetensors.decode(bytes).tensors()).hasSize(2);
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal).hasMessageMatching("(?s)(it|its|the) .*");
        }
    }

    @Test
    void aGraphSurvivesJsonWithItsSharing() {
        Node x = Node.input(3, 8).then(new Layer.Linear("in", 4));
        Node y = x.plus(x.then(new Layer.Gelu()))
                .perSubwindow(4, part -> part.then(new Layer.Gru("gru", 2), new Layer.Pool(Pooling.LAST)));
        String json = GraphJson.write(new Graph(Map.of("x", x, "y", y)));
        Graph read = GraphJson.read(json);
        assertThat(GraphJson.write(read)).isEqualTo(json);
        assertThat(read.output("y").shape()).isEqualTo(new Shape(2, 2));
        assertThat(read.parameterCount()).isEqualTo(3 * 4 + 4 + 6 * 4 + 6 * 2 + 6 + 6);
        assertThatThrownBy(() -> GraphJson.read(json.replace("gelu", "swish"))).hasMessageContaining("does not know");
    }
}
