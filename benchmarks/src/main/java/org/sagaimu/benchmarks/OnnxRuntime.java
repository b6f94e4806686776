package org.sagaimu.benchmarks;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.cpu.internal.kernel.PlainKernels;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.onnx.OnnxExport;
import org.sagaimu.nn.internal.graph.Shape;

/** ONNX Runtime on the exported model, free to choose its threads. The window already lies in its memory. */
record OnnxRuntime(int threads) implements Contestant {
    @Override
    public List<Setting> settings(Workload workload) {
        Exportable model = Exportable.read(DefaultRecipe.MODEL, /* encoderAlone= */ false);
        float[] window = workload.job().examples(1).get(0).input();
        byte[] onnx = OnnxExport.of(model, /* raw= */ null, List.of(window), new CpuEngine(1, PlainKernels::new))
                .bytes();
        return IntStream.of(1, threads)
                .distinct()
                .mapToObj(count -> new Setting(
                        count + (count == 1 ? " thread" : " threads"),
                        new OnnxTask(onnx, window, model.network().graph().input(), count)))
                .toList();
    }

    private static final class OnnxTask implements Task {
        private final OrtSession session;
        private final Map<String, OnnxTensor> input;

        OnnxTask(byte[] onnx, float[] window, Shape shape, int threads) {
            OrtEnvironment environment = OrtEnvironment.getEnvironment();
            try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
                environment.setTelemetry(false);
                options.setIntraOpNumThreads(threads);
                session = environment.createSession(onnx, options);
                long[] dimensions = {1, shape.features(), shape.steps()};
                input = Map.of(
                        session.getInputNames().iterator().next(),
                        OnnxTensor.createTensor(environment, FloatBuffer.wrap(window), dimensions));
            } catch (OrtException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public int windows() {
            return 1;
        }

        @Override
        public float[] run() {
            try (OrtSession.Result result = session.run(input)) {
                return ((OnnxTensor) result.get(0)).getFloatBuffer().array();
            } catch (OrtException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void close() {
            input.values().forEach(OnnxTensor::close);
            try {
                session.close();
            } catch (OrtException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
