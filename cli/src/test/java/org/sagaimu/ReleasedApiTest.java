package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
    /** The fixture lists the public methods of each release, as reflection prints them. Lines are only ever added. */
    @Test
    void everyReleasedMethodStillExistsWithTheSameTypes() throws IOException, ClassNotFoundException {
        for (String signature : Files.readAllLines(Path.of("src/test/resources/released-api.txt"))) {
            Class<?> owner = Class.forName(
                    signature.replaceAll("\\(.*|.* (?=\\S+\\()", "").replaceFirst("\\.[a-z]\\w*$", ""));
            assertThat(Stream.concat(Arrays.stream(owner.getMethods()), Arrays.stream(owner.getConstructors()))
                            .map(Object::toString))
                    .contains(signature);
        }
    }
}
