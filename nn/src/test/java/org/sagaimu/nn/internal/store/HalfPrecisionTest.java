package org.sagaimu.nn.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class HalfPrecisionTest {
    private static float[] decoded(String type, int... bits) {
        byte[] header = "{\"w\":{\"dtype\":\"%s\",\"shape\":[%d],\"data_offsets\":[0,%d]}}"
                .formatted(type, bits.length, 2 * bits.length)
                .getBytes(StandardCharsets.UTF_8);
        ByteBuffer file = ByteBuffer.allocate(Long.BYTES + header.length + 2 * bits.length)
                .order(ByteOrder.LITTLE_ENDIAN);
        file.putLong(header.length).put(header);
        for (int value : bits) {
            file.putShort((short) value);
        }
        return Safetensors.decode(file.array()).tensor("w").values();
    }

    @Test
    void f16IsWidenedExactly() {
        assertThat(decoded("F16", 0x3C00, 0xC000, 0x7BFF, 0x0400, 0x0001, 0x3555, 0xFC00))
                .containsExactly(1, -2, 65_504, 0x1p-14f, 0x1p-24f, 0.333251953125f, Float.NEGATIVE_INFINITY);
    }

    @Test
    void bf16IsWidenedExactly() {
        assertThat(decoded("BF16", 0x3F80, 0xC000, 0x4049, 0x0000)).containsExactly(1, -2, 3.140625f, 0);
    }
}
