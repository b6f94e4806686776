/** Writes networks as ONNX, and runs ONNX models. */
package org.sagaimu.deploy.internal.onnx;
