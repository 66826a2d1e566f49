CREATE TABLE `community_members` (
	`subject` text PRIMARY KEY NOT NULL,
	`member` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `role_categories` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`parent_id` text,
	`admin_role_id` text,
	`transient` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `role_menus` (
	`id` text PRIMARY KEY NOT NULL,
	`site_id` text NOT NULL,
	`category_id` text NOT NULL,
	`prompt` text NOT NULL,
	`room_id` text NOT NULL,
	`event_id` text,
	`active` integer NOT NULL,
	`role_ids` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `roles` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`emoji` text NOT NULL,
	`description` text NOT NULL,
	`category_id` text,
	`transient` integer NOT NULL,
	`active` integer NOT NULL,
	`level` integer NOT NULL,
	`permissions` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `sites` (
	`id` text PRIMARY KEY NOT NULL,
	`is_space` integer NOT NULL,
	`parent_id` text,
	`visibility` text NOT NULL,
	`required_role_id` text,
	`welcome_room_id` text,
	`greeting` text
);
