CREATE TABLE `history` (
	`series` text NOT NULL,
	`span` integer NOT NULL,
	`at` integer NOT NULL,
	`label` text NOT NULL,
	`count` integer NOT NULL,
	PRIMARY KEY(`series`, `span`, `at`, `label`)
);
