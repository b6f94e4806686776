package org.sagaimu.pipeline.internal.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Format2Test {
    @ParameterizedTest
    @CsvSource({"20, 120, 0.0, none, 0.75, 48, 24", "50, 100, 0.5, none, 0.3, 8, 4", "10, 400, 0.5, mlp, 1.5, 16, 8"})
    void storedCountsBecomeTheSecondsThatTheyLasted(
            int rateHz, int length, double overlap, String low, double gravityS, double wearerS, double contrastS) {
        Map<String, JsonNode> upgraded =
                Migrations.upgrade(Migrations.values("""
        format = 1
        window = { rate_hz = %s, length = %s, overlap = %s }
        hierarchy = { low = "%s", length = 20 }
        """.formatted(rateHz, length, overlap, low)));
        assertThat(upgraded)
                .extractingByKeys(
                        "conv_attention.gravity_radius_s", "pretrain.wearer_reach_s", "pretrain.contrast_reach_s")
                .map(JsonNode::asDouble)
                .containsExactly(gravityS, wearerS, contrastS);
    }
}
