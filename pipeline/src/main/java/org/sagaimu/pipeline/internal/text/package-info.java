/** The product's own text resources, and results as JSON. */
package org.sagaimu.pipeline.internal.text;
