"""From sheets as people keep them to sheets in the documented format, with a doubt for each thing assumed."""
