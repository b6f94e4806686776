package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.downstream.internal.head.DenseHead;
import org.sagaimu.downstream.internal.head.GruHead;
import org.sagaimu.downstream.internal.head.PooledHead;
import org.sagaimu.downstream.internal.head.SpectralHead;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.masking.internal.PeriodMask;
import org.sagaimu.masking.internal.PointMask;
import org.sagaimu.masking.internal.SensorMask;
import org.sagaimu.masking.internal.SubPeriodMask;
import org.sagaimu.pretrain.internal.backbone.Compact;
import org.sagaimu.pretrain.internal.backbone.ConvAttention;
import org.sagaimu.pretrain.internal.backbone.Imu2ClipBackbone;
import org.sagaimu.pretrain.internal.backbone.LimuBert;
import org.sagaimu.pretrain.internal.backbone.Mlp;
import org.sagaimu.pretrain.internal.backbone.PatchTst;
import org.sagaimu.pretrain.internal.backbone.ResNet;
import org.sagaimu.pretrain.internal.backbone.SmallConvAttention;
import org.sagaimu.pretrain.internal.backbone.Tpn;
import org.sagaimu.pretrain.internal.task.PatchReconstruction;
import org.sagaimu.pretrain.internal.task.SimClr;
import org.sagaimu.pretrain.internal.task.TransformationRecognition;
import org.sagaimu.spi.Component;

/** The components that ship with Saga. They implement the same interfaces as plug-ins. */
final class BuiltIn {
    /** The order of the masks fixes the random numbers of stored runs, so a new one goes after them. */
    static final List<Component> COMPONENTS = List.of(
            new SensorMask(),
            new PointMask(),
            new SubPeriodMask(),
            new PeriodMask(),
            new TransformationRecognition(),
            new SimClr(),
            new PatchReconstruction(),
            new ConvAttention(),
            new SmallConvAttention(),
            new Compact(),
            new LimuBert(),
            new Tpn(),
            new Mlp(),
            new ResNet(),
            new PatchTst(),
            new Imu2ClipBackbone(),
            new GruHead(),
            new PooledHead(),
            new DenseHead(),
            new SpectralHead(),
            new LinearHead());

    private BuiltIn() {}

    static boolean includes(Component component) {
        return COMPONENTS.stream().anyMatch(own -> own.getClass() == component.getClass());
    }
}
