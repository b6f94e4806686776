package org.sagaimu.readers.internal.fetch;

import java.util.List;

/**
 * A dataset that can be fetched.
 *
 * @param target the name of the file or folder that it becomes
 */
public record PublicDataset(String name, String target, List<Part> parts, String citation) {
    public static final String HOST = "https://raw.githubusercontent.com";

    private static final String LIMU = "dapowan/LIMU-BERT-Public/decffee7ecb4e2e5d7244b1a759cb80b752dc6c2/dataset/";
    private static final String MOTIONSENSE =
            "Malekzadeh, Clegg, Cavallaro and Haddadi, Mobile Sensor Data Anonymization, IoTDI 2019";

    public static final List<PublicDataset> ALL = List.of(
            new PublicDataset(
                    "motionsense",
                    "motionsense.zip",
                    List.of(new Part(
                            "mmalekzadeh/motion-sense/261cb0d60611a049ab38127738e42cc510ed50f4/data/A_DeviceMotion_data.zip",
                            "78f9957d9f4d0a4b6457461009e1f2e0453a872d")),
                    MOTIONSENSE),
            limu(
                    "hhar",
                    "9de143026842b5af402d34f031b4218ec1d248f2",
                    "0a2038ec105620f692e5b05475710486e36123c1",
                    "Stisen et al., Smart Devices are Different, SenSys 2015"),
            limu(
                    "motion",
                    "de75931bc1412b2e56737770b6c19a341c951823",
                    "c14c20c9621242ee4cd9649b31bc0a45ad87cc4c",
                    MOTIONSENSE),
            limu(
                    "shoaib",
                    "0fc1fb5012820788533604201bb350323cd5b6f3",
                    "e38ebed7b87606a1bc26d555a8244e232d95a46d",
                    "Shoaib et al., Fusion of Smartphone Motion Sensors for Physical Activity Recognition, Sensors 2014"),
            limu(
                    "uci",
                    "51cca5cd680a95b95b1710021ba6e6dacb8dc597",
                    "9eeb3636f9fe194fa4d1f9501b57c0d43674253d",
                    "Reyes-Ortiz et al., Transition-Aware Human Activity Recognition Using Smartphones, Neurocomputing 2016"));

    /** A file on the host, with git's hash of it. */
    public record Part(String path, String blobHash) {
        String fileName() {
            return path.substring(path.lastIndexOf('/') + 1);
        }
    }

    private static PublicDataset limu(String name, String dataHash, String labelHash, String citation) {
        return new PublicDataset(
                name,
                name,
                List.of(
                        new Part(LIMU + name + "/data_20_120.npy", dataHash),
                        new Part(LIMU + name + "/label_20_120.npy", labelHash)),
                citation + "; as prepared by Xu et al., LIMU-BERT, SenSys 2021");
    }
}
