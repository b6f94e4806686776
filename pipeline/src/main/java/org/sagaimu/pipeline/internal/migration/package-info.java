/** What earlier releases stored, one class a settings format. Other packages know only the current one. */
package org.sagaimu.pipeline.internal.migration;
